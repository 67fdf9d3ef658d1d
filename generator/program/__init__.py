"""Generated code as a graph of operations, independent of labels and languages."""
