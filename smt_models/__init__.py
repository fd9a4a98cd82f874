"""The Z3 encodings. A model that Z3 finds becomes a scenario for the interpreter."""
