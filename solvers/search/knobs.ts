const env = (name: string, value: number): number => Number(process.env[`K_${name}`] ?? value);
export const K = new Proxy({}, { get: (_, name: string) => (value: number) => env(name, value) }) as Record<
  string,
  (value: number) => number
>;
