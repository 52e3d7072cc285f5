"""Vectors and matrices over F₂, the fields GF(2^m), and binary Goppa codes."""
