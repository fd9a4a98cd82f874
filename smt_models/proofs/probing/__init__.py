"""The probe, for every algorithm and errand. `contract` ties it to each rule."""
