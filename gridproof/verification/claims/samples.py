"""The hostile runs that claims share. `--deep` makes more of them, on larger grids."""

from attrs import evolve

from gridproof.verification.evidence.sampling import Sample, Shape
from reference.variants import ORIENTED, PAPER, TWO_WAVES, UNORIENTED, UNORIENTED_FAULTY, Reading

SQUARES_1 = Sample(ORIENTED, Shape.SQUARES, runs=70, longest=8)
RECTANGLES_1 = Sample(ORIENTED, Shape.RECTANGLES, runs=60, longest=7)
TWO_WIDE_1 = Sample(ORIENTED, Shape.TWO_WIDE, runs=30, longest=7)
EVEN_TWO_WIDE_1 = Sample(ORIENTED, Shape.EVEN_TWO_WIDE, runs=30, longest=8)
UNKNOWN_SIZE_1 = tuple(
    evolve(sample, runs=30, knows_size=False) for sample in (SQUARES_1, RECTANGLES_1, TWO_WIDE_1)
)
PAPER_SQUARES_1 = evolve(SQUARES_1, variant=PAPER)
PAPER_UNKNOWN_SIZE_1 = evolve(UNKNOWN_SIZE_1[0], variant=PAPER)

SQUARES_2 = Sample(UNORIENTED, Shape.SQUARES, runs=30, longest=7)
RECTANGLES_2 = Sample(UNORIENTED, Shape.RECTANGLES, runs=20, longest=6)
TWO_WIDE_2 = Sample(UNORIENTED, Shape.TWO_WIDE, runs=20, longest=7)
PAPER_SQUARES_2 = evolve(SQUARES_2, runs=20, variant=PAPER)

SQUARES_3 = Sample(UNORIENTED_FAULTY, Shape.SQUARES, runs=40, longest=6)
RECTANGLES_3 = Sample(UNORIENTED_FAULTY, Shape.RECTANGLES, runs=20, longest=6)
TWO_WIDE_3 = Sample(UNORIENTED_FAULTY, Shape.TWO_WIDE, runs=30, longest=7)
PAPER_SQUARES_3 = evolve(SQUARES_3, runs=30, variant=PAPER)

SQUARES_4 = Sample(TWO_WAVES, Shape.SQUARES, runs=15, longest=6)
RECTANGLES_4 = Sample(TWO_WAVES, Shape.RECTANGLES, runs=12, longest=6)
TWO_WIDE_4 = Sample(TWO_WAVES, Shape.TWO_WIDE, runs=10, longest=7)


def read_as(sample: Sample, *readings: Reading) -> Sample:
    return evolve(sample, variant=PAPER, readings=frozenset(readings))
