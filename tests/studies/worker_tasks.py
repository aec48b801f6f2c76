"""Tasks for worker processes, in a module that they can import quickly."""

import os
import time


def reason(task, why):
    return why


def square_slowly(number):
    time.sleep(0.03)
    return number * number


def die_at(fatal, number):
    if number == fatal:
        os._exit(1)
    return number


def announce_and_sleep(number):
    os.write(1, b"busy\n")
    time.sleep(60)


def die_while_sending(_):
    """Half of a message is in the pipe."""
    from multiprocessing.connection import Connection

    def send_half(pipe, data, *_):
        os.write(pipe.fileno(), len(data).to_bytes(4) + data[: len(data) // 2])
        os._exit(1)

    Connection.send_bytes = send_half
