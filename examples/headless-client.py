#!/usr/bin/env python3
"""Drives `osh --headless`: runs each argument in one shell, and prints what it wrote.

    examples/headless-client.py osh 'cd /tmp' 'x=$PWD' 'echo "$x"'
"""
import os
import socket
import subprocess
import sys


def send(connection, message, fds=()):
    connection.sendall(b"%d:" % len(message))
    sent = socket.send_fds(connection, [message], fds)
    connection.sendall(message[sent:] + b",")


def receive(replies):
    length = b""
    while (byte := replies.read(1)) not in (b":", b""):
        length += byte
    if not length:
        sys.exit("the shell has ended")
    return replies.read(int(length) + 1)[:-1].decode()


def main(shell, *commands):
    ours, theirs = socket.socketpair()
    process = subprocess.Popen([shell, "--headless"], stdin=theirs, stdout=theirs)
    theirs.close()
    with ours, ours.makefile("rb") as replies:
        for command in commands:
            reader, writer = os.pipe()
            send(ours, b"EVAL " + os.fsencode(command), [0, writer, 2])
            os.close(writer)
            with open(reader, errors="replace") as output:
                for line in output:
                    print("|", line, end="")
            print(receive(replies).strip())
    return process.wait()


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) > 1 else __doc__)
