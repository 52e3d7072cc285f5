"""`sternlab report`: the proofs as one page of HTML, drawn from real runs."""
