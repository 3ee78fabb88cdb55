"""The parts of a model besides its system: components, their laws, groups and demands."""
