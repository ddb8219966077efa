package guard

import (
	"net/netip"
	"strings"
	"testing"
)

func TestZones(t *testing.T) {
	for want, addrs := range map[zone]string{
		public:    "203.0.113.5 172.32.0.1 2001:db8::1 64:ff9b::203.0.113.5",
		private:   "10.0.0.1 172.31.0.1 192.168.1.1 100.64.0.1 255.255.255.255 fd00::1 ::ffff:10.0.0.1 64:ff9b::10.0.0.1 2002:c0a8:101::",
		loopback:  "127.0.0.1 127.9.9.9 0.0.0.0 0.1.2.3 :: ::1 ::ffff:127.0.0.1 ::127.0.0.1",
		linkLocal: "169.254.7.7 fe80::1%eth0 224.0.0.1",
	} {
		for addr := range strings.FieldsSeq(addrs) {
			if got := zoneOf(netip.MustParseAddr(addr)); got != want {
				t.Errorf("%s is %s, want %s", addr, got, want)
			}
		}
	}
}
