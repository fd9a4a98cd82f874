"""All that a proof trusts. Read it in this order:

terms, values, smtlib, kernel, counting, source, translator, primitives, run, theorems.
"""
