"""What decides whether compiled code and stored runs may be used again."""
