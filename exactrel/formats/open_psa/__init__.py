"""The Open-PSA Model Exchange Format, restated as the sections of a model file."""
