"""The one representation of generated code. It knows no label and no language."""
