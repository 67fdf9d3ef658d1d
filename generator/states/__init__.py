"""The kinds of input: dense states, stabilizer codes and measurement counts."""
