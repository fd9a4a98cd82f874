"""What must hold of a run, as named checks. Unlike robots, these see the whole grid."""
