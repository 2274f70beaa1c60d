"""Tables, pictures and sentences that show in a notebook and save to files."""
