"""Check a certificate of exactrel, with Python 3.11 and its standard library alone.

usage: python check.py MODEL CERTIFICATE [MORE.xml ...]

The checker reads the model itself, prints the problem as it understood it, and works out each
result and each verdict that the certificate states. It exits with

    0  if it has proven them all,
    1  if it rejects the certificate,
    2  if it cannot read the model,
    3  if it found nothing false, but has left something unchecked, which it lists.

To read it, start with `kernel`, which sums probabilities over one normal form. Then read
`systems.system`, and the translator in `systems` for your kind of system. The modules in `parts`
read components and demands, those in `quantities` define what can be claimed, and `claims` has
the rule by which a claim is decided.

There is no floating-point number in it. The hints in a certificate, such as an order of the
components, can make it faster or slower, but cannot change what it proves.
"""
