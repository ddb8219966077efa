package blocks

import "slices"

// Counters that every job has.
const (
	Shuffled  = "shuffled"   // bytes that stages sent
	inTransit = "in transit" // parcels sent, less those received
)

const maxExamples = 5

// A Tally is what stages have to tell the driver. The zero value is empty.
type Tally struct {
	Counts   map[string]int
	Problems map[string]Problem // by kind, in a user's words
}

// A Problem is one kind of thing that was amiss.
type Problem struct {
	Count    int
	Examples []string // the first few in sorted order
}

// Count adds n to a counter.
func (t *Tally) Count(counter string, n int) {
	if t.Counts == nil {
		t.Counts = map[string]int{}
	}
	t.Counts[counter] += n
}

// Report counts one case of a problem.
func (t *Tally) Report(kind, example string) { t.addProblem(kind, Problem{1, []string{example}}) }

func (t *Tally) addProblem(kind string, p Problem) {
	if t.Problems == nil {
		t.Problems = map[string]Problem{}
	}
	old := t.Problems[kind]
	examples := append(old.Examples, p.Examples...)
	slices.Sort(examples)
	examples = slices.Compact(examples)
	t.Problems[kind] = Problem{old.Count + p.Count, examples[:min(len(examples), maxExamples)]}
}

func (t *Tally) merge(other Tally) {
	for counter, n := range other.Counts {
		t.Count(counter, n)
	}
	for kind, p := range other.Problems {
		t.addProblem(kind, p)
	}
}
