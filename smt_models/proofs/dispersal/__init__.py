"""Stage 3 of Algorithms 2 and 3. `stage` joins the parts; `legs` says how they fit together."""
