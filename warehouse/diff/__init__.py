"""What differs between two issues of an ETA, or between two readings of one issue."""
