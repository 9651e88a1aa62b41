- id: dictshape
  name: dictshape
  description: Report mistakes in the use of dict shapes.
  # A file that git does not track is no part of the commit.
  entry: dictshape check --tracked-only
  language: python
  files: (\.pyi?|\.ipynb|(^|/)pyproject\.toml|baseline[^/]*\.json)$
  # A changed shape can break files that did not change, so the whole project is checked.
  pass_filenames: false
  # Without this, pre-commit hides the warnings of a run that passes.
  verbose: true
