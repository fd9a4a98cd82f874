"""The probe, for every algorithm and errand. Other proofs need only `contract`."""
