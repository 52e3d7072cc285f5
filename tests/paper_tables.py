"""The sizes that Ezerman, Lee, Ling, Nguyen and Wang print, by scheme and log₂ N."""

UNITS = {"KB": 10**3, "MB": 10**6, "GB": 10**9}

# Public key and signature, in bits.
TABLE_I = {
    ("cpa", 8): (5.13e6, 8.57e6),
    ("cpa", 16): (4.10e7, 1.77e7),
    ("cpa", 24): (9.23e9, 2.36e9),
    ("cca", 8): (8.60e6, 9.99e6),
    ("cca", 16): (4.45e7, 1.91e7),
    ("cca", 24): (9.23e9, 2.36e9),
}
TABLE_I_LATTICE = (1.18e10, 4.63e9)

# Public key and mean signature.
TABLES_II_AND_III = {
    ("cpa", 4): ("625 KB", "111 KB"),
    ("cpa", 8): ("642 KB", "114 KB"),
    ("cpa", 12): ("906 KB", "159 KB"),
    ("cpa", 16): ("5.13 MB", "876 KB"),
    ("cpa", 20): ("72.8 MB", "12.4 MB"),
    ("cpa", 24): ("1.16 GB", "196 MB"),
    ("cca", 4): ("1.06 MB", "157 KB"),
    ("cca", 8): ("1.08 MB", "160 KB"),
    ("cca", 12): ("1.34 MB", "205 KB"),
    ("cca", 16): ("5.56 MB", "922 KB"),
    ("cca", 20): ("73.2 MB", "12.5 MB"),
    ("cca", 24): ("1.16 GB", "196 MB"),
}


def in_bytes(printed):
    number, unit = printed.split()
    return float(number) * UNITS[unit]


def last_digit(printed):
    """What one unit in the last printed place is worth, in bytes."""
    number, unit = printed.split()
    return UNITS[unit] / 10 ** len(number.partition(".")[2])
