"""Proofs about Stage 3 and the timetables of Algorithms 2 and 3, and about memory."""
