# The Python of these pages needs files that their shell commands write. So it cannot
# run as a plain doctest, and tests/test_tutorial.py runs each page as a whole.
collect_ignore = ["generated-files.md", "tutorial.md"]
