"""Algorithm 1: faulty robots on an oriented grid."""
