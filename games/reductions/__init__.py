"""The reductions: F to syndrome decoding, D₁ to DMcE and D₂ to DLPN."""
