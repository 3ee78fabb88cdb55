"""Components, structures, demands and claims: definitions only."""
