- id: dictshape
  name: dictshape
  description: Report mistakes in the use of dict shapes.
  entry: dictshape check
  language: node
  files: (\.pyi?|\.ipynb|(^|/)pyproject\.toml)$
  # A changed shape can break files that did not change, so the whole project is checked.
  pass_filenames: false
