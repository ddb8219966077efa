"""Rank an edge list with igraph.

Usage: igraph_peer.py EDGES               prints the top ten
       igraph_peer.py EDGES ROUNDS OUT    prints the seconds of each solve, and saves the scores as doubles
"""
import array
import heapq
import sys
import time

import igraph


def main(edges: str, rounds: str = "", out: str = "") -> None:
    graph = igraph.Graph.Read_Edgelist(edges)
    if not rounds:
        scores = graph.pagerank()
        for node in heapq.nlargest(10, range(len(scores)), key=scores.__getitem__):
            print(node, scores[node])
        return
    for _ in range(int(rounds)):
        start = time.perf_counter()
        scores = graph.pagerank()
        print(time.perf_counter() - start)
    with open(out, "wb") as file:
        array.array("d", scores).tofile(file)


if __name__ == "__main__":
    main(*sys.argv[1:])
