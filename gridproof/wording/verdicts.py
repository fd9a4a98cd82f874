"""The verdicts of `verify` and `search`."""

PROVED, TESTED, REFUTED, UNKNOWN = "proved", "tested", "refuted", "unknown"
MEANINGS = {
    PROVED: "no counterexample exists within the scope, and no step is only tested",
    TESTED: "no fault was found, but some step is only sampled, tested or argued in words",
    REFUTED: "runs of the algorithm break it, under every reading of the text that we know",
    UNKNOWN: "not decided; the line of its claim says why",
}
