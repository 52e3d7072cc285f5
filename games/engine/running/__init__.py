"""Running many trials: on this process, on all cores, or on any executor."""
