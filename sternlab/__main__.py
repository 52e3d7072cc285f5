import sys


def main() -> None:
    try:
        from sternlab import cli
    except Exception as error:  # Python would exit with 1, which is a negative answer.
        print(f"sternlab: cannot start ({type(error).__name__}: {error})", file=sys.stderr)
        sys.exit(3)
    cli.main()


if __name__ == "__main__":
    main()
