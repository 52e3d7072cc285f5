"""A script around cryptographic-estimators: LENGTH DIMENSION WEIGHT ALGORITHM...

It prints a line as each algorithm finishes, so its caller can stop it and keep what it has.
"""

import sys


def main(arguments: list[str]) -> None:
    from cryptographic_estimators.SDEstimator import SDEstimator

    estimator = SDEstimator(*map(int, arguments[:3]))
    algorithms = dict(zip(estimator.algorithm_names(), estimator.algorithms(), strict=True))
    for name in arguments[3:]:
        try:
            bits = algorithms[name].time_complexity()
        except (ArithmeticError, KeyError, ValueError):
            bits = float("inf")  # The algorithm has no valid setting for so small a code.
        print(name, float(bits), flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
