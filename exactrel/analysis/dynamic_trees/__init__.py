"""What dynamic fault trees need beyond the chains of their modules."""
