package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/surfer/surfer/bench/internal/crawlrun"
)

type cost struct {
	seconds float64
	peakMB  int
}

func execute(stdout io.Writer, program string, args ...string) (cost, error) {
	var log strings.Builder
	cmd := exec.Command(program, args...)
	cmd.Stdout, cmd.Stderr = stdout, &log
	start := time.Now()
	if err := cmd.Run(); err != nil {
		return cost{}, fmt.Errorf("%s: %w\n%s", program, err, log.String())
	}
	return cost{time.Since(start).Seconds(), crawlrun.PeakMemoryMB(cmd.ProcessState)}, nil
}

// A report is what "surfer rank" prints before its results.
type report struct {
	Nodes, Links, Iterations, Blocks int
	Error                            float64
	SolveSeconds                     float64 `json:"solve_seconds"`
	BytesPerStep                     int     `json:"bytes_read_per_step"`
}

func (b *bench) output() string { return filepath.Join(b.dir, "rank.json") }

func (b *bench) rank(graph string, flags ...string) (report, cost, error) {
	return b.rankTo(b.output(), graph, flags...)
}

func (b *bench) rankTo(path, graph string, flags ...string) (r report, c cost, err error) {
	f, err := os.Create(path)
	if err != nil {
		return r, c, err
	}
	defer f.Close()
	if c, err = execute(f, b.surfer, append([]string{"rank", "--format=json", "--graph", graph}, flags...)...); err != nil {
		return r, c, err
	}
	head := make([]byte, 1024)
	f.ReadAt(head, 0) // a failure shows as bad JSON
	head, _, _ = bytes.Cut(head, []byte(`,"results"`))
	err = json.Unmarshal(append(head, '}'), &r)
	return r, c, err
}

func (b *bench) scores(nodes int, graph string) ([]float64, error) {
	if _, _, err := b.rank(graph, "--limit=0"); err != nil {
		return nil, err
	}
	return readScores(b.output(), nodes)
}

// readScores reads surfer's results, for nodes named by numbers below limit.
func readScores(path string, limit int) ([]float64, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	r, scores := bufio.NewReaderSize(f, 1<<20), make([]float64, limit)
	for {
		result, err := r.ReadString('}')
		_, result, found := strings.Cut(result, `{"node":"`)
		if !found {
			return scores, err
		}
		name, score, _ := strings.Cut(strings.TrimSuffix(result, "}"), `","score":`)
		u, err := strconv.Atoi(name)
		if err == nil && u < limit {
			scores[u], err = strconv.ParseFloat(score, 64)
		}
		if err != nil {
			return nil, err
		}
	}
}

func distance(a, b []float64) (d float64) {
	if len(a) != len(b) {
		return math.Inf(1)
	}
	for i := range a {
		d += math.Abs(a[i] - b[i])
	}
	return d
}
