"""Parameter sets: their files, their sizes and margins, and the cost of attacking them."""
