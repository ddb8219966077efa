package rank

import (
	"context"
	"errors"
	"io"
	"iter"
	"math"

	"github.com/surfer/surfer/internal/graphfile"
	"github.com/surfer/surfer/internal/hugepage"
	"github.com/surfer/surfer/internal/spill"
	"github.com/surfer/surfer/internal/stripes"
	"github.com/surfer/surfer/linkgraph"
)

// DiskOptions say how to load a graph that may not fit in memory.
type DiskOptions struct {
	linkgraph.ReadOptions
	// Memory is the budget in bytes, from 1 KB up, for loading as well as ranking.
	// The reader's buffers take a few megabytes whatever it is.
	Memory int
	// Dir holds the temporary files. The default is the system's folder for them.
	Dir string
	// ByHost merges nodes as [linkgraph.Graph.ByHost] does.
	ByHost bool
}

// A DiskGraph is a graph in temporary files, which is ranked by streaming
// them. It is not safe for concurrent use.
type DiskGraph struct {
	space  *spill.Space
	graph  *stripes.Graph
	memory int

	teleport      *spill.File // nodes in order, each with its weight; nil for all alike
	teleportTotal float64

	// The scores are kept as shares: what a node sends along a link that weighs 1.
	shares, next *spill.File
}

// Load reads what [linkgraph.Read] does, within a memory budget. The context
// governs all later use of the graph too. The caller must close the graph.
func Load(ctx context.Context, r io.Reader, opts DiskOptions) (*DiskGraph, error) {
	if opts.Memory < 1<<10 {
		return nil, errors.New("the memory budget is below the minimum of 1KB; give a size such as 128MB")
	}
	build := stripes.Options{File: graphfile.Options{
		Format: opts.Format, Header: opts.Header, Weighted: opts.Weighted, Undirected: opts.Undirected, Log: opts.Log, Memory: opts.Memory,
	}}
	if opts.ByHost {
		build.Merge = linkgraph.Host
	}
	space := spill.NewSpace(ctx, opts.Dir, opts.Memory)
	g, err := stripes.Build(space, r, build)
	if err != nil {
		space.Close()
		return nil, err
	}
	return &DiskGraph{space: space, graph: g, memory: opts.Memory, shares: space.Create(), next: space.Create()}, nil
}

// Close removes the temporary files.
func (d *DiskGraph) Close() { d.space.Close() }

// Nodes returns the number of nodes.
func (d *DiskGraph) Nodes() int { return d.graph.Nodes }

// Links returns the number of distinct links.
func (d *DiskGraph) Links() int { return d.graph.Links }

// SetTeleport makes the listed nodes the teleport set, unless none is found.
// It reports whether any was, and the entries that match no node.
func (d *DiskGraph) SetTeleport(list linkgraph.NodeList) (found bool, missing []string, err error) {
	weights, missing := list.MatchNames(d.graph.Names())
	f, total := d.space.Create(), 0.0
	for u, weight := range weights {
		f.PutUint32(u)
		f.PutFloat(weight)
		total += weight
	}
	if math.IsInf(total, 0) {
		return false, nil, errors.New("the weights of the teleport set are too large to add up")
	}
	if total > 0 {
		d.teleport, d.teleportTotal = f, total
	}
	return total > 0, missing, d.space.Err()
}

// A DiskResult is a finished ranking, whose scores are had from [DiskGraph.Ranked].
type DiskResult struct {
	Iterations   int
	Error        float64 // as in [Result]
	Blocks       int     // that the scores were cut into
	BytesPerStep int64   // read from the temporary files
}

// PageRank is [PageRank] by the block-stripe method. It cannot prune, and
// takes its teleport set from [DiskGraph.SetTeleport].
func (d *DiskGraph) PageRank(opts Options) (DiskResult, error) {
	s, err := opts.settle()
	if err != nil {
		return DiskResult{}, err
	}
	if opts.Prune || len(opts.Teleport) > 0 {
		return DiskResult{}, errors.New("a graph on disk takes neither Prune nor Teleport")
	}
	w, teleport := d.newScoreWriter(), d.teleportChances()
	for range d.Nodes() {
		score := teleport()
		if s.iterations > 0 {
			score = 1 / float64(d.Nodes())
		}
		w.add(score, w.outWeight())
	}
	d.shares, d.next = d.next, d.shares

	d.space.Release()
	sums, before := hugepage.Make[float64](d.graph.BlockSize+1), d.space.BytesRead()
	result, err := s.iterate(context.Background(), func() (change float64, _ error) { // the space watches the context
		change, w = d.step(s.damping, max(1-s.damping*w.linking(), 0), sums)
		return change, d.space.Err()
	})
	if err != nil {
		return DiskResult{}, err
	}
	return DiskResult{result.Iterations, result.Error, d.graph.Blocks(), (d.space.BytesRead() - before) / int64(result.Iterations)}, nil
}

// step is a power step in which the given share of the surfers teleports.
func (d *DiskGraph) step(damping, jumping float64, sums []float64) (change float64, w *scoreWriter) {
	w = d.newScoreWriter()
	old, teleport := d.shares.Reader(), d.teleportChances()
	for block := 0; block < d.graph.Blocks() && d.space.Err() == nil; block++ {
		d.graph.Gather(block, d.shares, sums)
		for _, arrived := range sums[:min(d.graph.BlockSize, d.Nodes()-block*d.graph.BlockSize)] {
			score, weight := damping*arrived+jumping*teleport(), w.outWeight()
			change += math.Abs(score - old.Float()*sharing(weight))
			w.add(score, weight)
		}
	}
	d.shares, d.next = d.next, d.shares
	return change, w
}

// sharing returns what a score is divided by to make a share. A dead end's is kept whole.
func sharing(outWeight float64) float64 {
	if outWeight == 0 {
		return 1
	}
	return outWeight
}

// A scoreWriter writes the next scores, node by node.
type scoreWriter struct {
	file      *spill.File
	outWeight func() float64
	sum, lost float64 // Kahan's sum of the scores of nodes that have links
}

func (d *DiskGraph) newScoreWriter() *scoreWriter {
	d.next.Rewind()
	return &scoreWriter{file: d.next, outWeight: d.graph.OutWeights()}
}

func (w *scoreWriter) add(score, outWeight float64) {
	w.file.PutFloat(score / sharing(outWeight))
	if outWeight > 0 {
		sum := w.sum + score
		w.sum, w.lost = sum, w.lost+(score-(sum-w.sum))
	}
}

func (w *scoreWriter) linking() float64 { return w.sum + w.lost }

// teleportChances returns a function that gives the chance of landing on each node in turn.
func (d *DiskGraph) teleportChances() func() float64 {
	if d.teleport == nil {
		chance := 1 / float64(d.Nodes())
		return func() float64 { return chance }
	}
	r := d.teleport.Reader()
	u, listed := uint32(0), r.Uint32()
	return func() (chance float64) {
		if u == listed {
			if chance = r.Float() / d.teleportTotal; r.More() {
				listed = r.Uint32()
			}
		}
		u++
		return chance
	}
}

// Ranked calls use with the name and score of each node of the latest ranking,
// the highest first, until it returns false.
func (d *DiskGraph) Ranked(use func(name string, score float64) bool) error {
	for key, u := range d.sortScores() {
		if name := d.graph.Name(u); d.space.Err() != nil || !use(name, math.Float64frombits(^key)) {
			break
		}
	}
	return d.space.Err()
}

// sortScores relies on floats without a sign being in the order of their bits.
func (d *DiskGraph) sortScores() iter.Seq2[uint64, uint32] {
	d.space.Release()
	sorter, outWeight := d.space.NewSorter(d.memory*3/4, d.Nodes()), d.graph.OutWeights()
	for u, shares := uint32(0), d.shares.Reader(); shares.More(); u++ {
		sorter.Add(^math.Float64bits(shares.Float()*sharing(outWeight())), u)
	}
	return sorter.Sorted()
}
