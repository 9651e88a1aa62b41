"""Prints, a line for each AWS service, what botocore itself makes of its model."""

import json
import os

import botocore.session
from botocore import xform_name

for name in botocore.session.get_session().get_available_services():
    # A session keeps every model that it has loaded.
    model = botocore.session.get_session().get_service_model(name)
    operations = {}
    for operation in map(model.operation_model, model.operation_names):
        shapes = (operation.input_shape, operation.output_shape)
        operations[xform_name(operation.name)] = [list(shape.members) if shape else [] for shape in shapes]
    folder = os.path.join(os.path.dirname(botocore.__file__), "data", name)
    print(json.dumps([name, os.path.join(folder, max(os.listdir(folder))), operations]))
