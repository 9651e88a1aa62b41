"""The launcher of the dictshape command. It offers no Python API."""
