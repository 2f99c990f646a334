"""The mesher's child process: reads jobs from standard input, and answers on standard output."""

import os
import pickle
import sys
from importlib import import_module
from queue import SimpleQueue
from threading import Thread
from typing import Any


def _listen(jobs: SimpleQueue[Any]) -> None:
    try:
        while True:
            jobs.put(pickle.load(sys.stdin.buffer))
    finally:
        # The parent has gone, perhaps killed outright: do not mesh on as an orphan.
        os._exit(0)


def main() -> None:
    replies = os.fdopen(os.dup(1), "wb")
    # Gmsh's libraries print to standard output.
    os.dup2(2, 1)

    def answer(*reply: object) -> None:
        data = pickle.dumps(reply, pickle.HIGHEST_PROTOCOL)
        replies.write(len(data).to_bytes(8) + data)
        replies.flush()

    try:
        from fescf.cad.session import Session
    except (OSError, ImportError) as error:
        answer("missing", str(error))
        return
    session = Session()
    jobs: SimpleQueue[Any] = SimpleQueue()
    Thread(target=_listen, args=(jobs,), daemon=True).start()
    while True:
        name, *arguments = jobs.get()
        try:
            answer("done", *getattr(session, name)(*arguments))
        except Exception as error:
            answer("failed", str(error) or type(error).__name__)
        # The fine meshes need it, and it loads SciPy: do that while the parent solves.
        import_module("fescf.cad.layers")


if __name__ == "__main__":
    main()
