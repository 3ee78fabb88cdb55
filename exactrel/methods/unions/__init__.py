"""Methods that start from minimal path or cut vectors."""
