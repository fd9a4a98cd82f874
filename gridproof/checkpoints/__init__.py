"""The finished work of a search, and when a later search or release may reuse it."""
