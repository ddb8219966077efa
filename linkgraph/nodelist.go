package linkgraph

import (
	"strconv"
	"strings"

	"github.com/surfer/surfer/internal/textfile"
)

// A NodeList picks nodes, as for a teleport set or a list of trusted pages.
// Each line has a name, a URL or a host pattern such as *.edu, and perhaps a weight.
type NodeList struct {
	lines []string
}

// ReadNodeList reads a node list from a text file.
func ReadNodeList(path string) (NodeList, error) {
	text, err := textfile.Read(path)
	return ParseNodeList(strings.Split(text, "\n")), err
}

// ParseNodeList returns the list with these lines.
func ParseNodeList(lines []string) NodeList { return NodeList{lines} }

// Match returns the weights of the listed nodes, and the entries that match none.
func (l NodeList) Match(g *Graph) (weights map[Node]float64, missing []string) {
	weights = map[Node]float64{}
	for _, line := range l.lines {
		fields := strings.Fields(line)
		if len(fields) == 0 || fields[0][0] == '#' {
			continue
		}
		weight := 1.0
		if len(fields) > 1 {
			weight, _ = strconv.ParseFloat(fields[1], 64)
		}
		if u, ok := g.Lookup(fields[0]); ok {
			weights[u] += weight
		} else {
			missing = append(missing, fields[0])
		}
	}
	return weights, missing
}
