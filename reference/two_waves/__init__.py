"""Our own algorithm: unoriented, with any crashes, in O(l) rounds and O(log n) bits."""
