"""Solves a routing instance with PyVRP. It reads the data as JSON on standard input, and prints the routes."""

import json
import sys

import numpy
import pyvrp
from pyvrp.stop import MaxRuntime

data = json.load(sys.stdin)
matrix = numpy.array(data["matrix"])
problem = pyvrp.ProblemData(
    clients=[pyvrp.Client(**client) for client in data["clients"]],
    depots=[pyvrp.Depot(**data["depot"])],
    vehicle_types=[pyvrp.VehicleType(**data["vehicles"])],
    distance_matrices=[matrix],
    duration_matrices=[matrix],
)
result = pyvrp.solve(problem, MaxRuntime(data["seconds"]), seed=1, collect_stats=False)
print(json.dumps([route.visits() for route in result.best.routes()]))
