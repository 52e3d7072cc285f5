"""The catalogue of claims: what the paper says, each with an experiment and a control."""
