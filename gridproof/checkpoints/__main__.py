"""Ties the present code to its editions. Run it after changing code that checkpoints rest on."""

import json
from argparse import ArgumentParser

from gridproof.checkpoints.editions import EDITIONS, PARTS, digest

parser = ArgumentParser("python -m gridproof.checkpoints", description=__doc__)
parser.add_argument(
    "--new",
    action="append",
    default=[],
    choices=PARTS,
    help="work that this part cleared before might not be cleared now, so it must not be reused",
)
new = [PARTS[name] for name in parser.parse_args().new]
editions = json.loads(EDITIONS.read_bytes())
for part, known in editions.items():
    if part in new or known["digest"] != digest(part):
        known.update(edition=known["edition"] + (part in new), digest=digest(part))
        print(f"{part}: {'now' if part in new else 'still'} edition {known['edition']}")
EDITIONS.write_text(json.dumps(editions, indent=2) + "\n", encoding="ascii")
