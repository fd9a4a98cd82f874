"""All that a proof trusts. Read it in this order:

the logic (terms, values, smtlib, kernel, counting), the meaning of Python (source, symbolic,
translator, primitives), and what is claimed (run, bits, theorems, two_waves).
"""
