"""kplib's speed and quality beside its peers, measured in one run."""
