"""The one expression language, of model files and of Open-PSA. It is parsed, never run."""
