"""What every section of a model file is read with: its keys, its numbers, its parameters."""
