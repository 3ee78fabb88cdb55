"""One translator for each kind of system, from its keys to the normal form of the kernel."""
