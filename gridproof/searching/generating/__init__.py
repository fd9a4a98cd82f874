"""What to try: starts, variations, and an adversary that aims the crashes."""
