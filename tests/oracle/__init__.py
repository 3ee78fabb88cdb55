"""What a model means, worked out from its description by the definitions in the manual.

Nothing here imports the package. Every sum is over all state vectors, and every optimum is over
all designs, so it suits only very small models.
"""
