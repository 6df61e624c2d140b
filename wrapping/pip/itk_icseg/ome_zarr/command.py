"""The entry point of icseg-zarr."""

import signal
import sys

from itk_icseg.ome_zarr.options import parse

_UNUSABLE_INPUT = 1


def main(arguments: list[str] | None = None) -> int:
    options = parse(arguments)
    try:
        from itk_icseg.ome_zarr.job import Job
        from itk_icseg.ome_zarr.staging import STOP_SIGNALS
    except ImportError as error:
        print(f"icseg-zarr: {error}. Install itk-informationcriterionsegmentation[zarr].", file=sys.stderr)
        return _UNUSABLE_INPUT

    received: list[int] = []

    def stop(number: int, _: object) -> None:
        # A second signal must not break off the cleaning up.
        received.append(number)
        if len(received) == 1:
            raise SystemExit(128 + number)

    for number in STOP_SIGNALS:
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, stop)
    try:
        counts = Job(options).run()
    except Exception as error:
        if received:
            return 128 + received[0]
        print(f"icseg-zarr: {str(error) or type(error).__name__}", file=sys.stderr)
        return _UNUSABLE_INPUT
    if not options.quiet:
        print(
            f"{', '.join(map(str, counts))} labels: {options.labels or f'{options.image}/labels/{options.name}'}",
            file=sys.stderr,
        )
    return 0
