package cli

import (
	"bufio"
	"context"
	"io"
	"net/http"
	"strings"
	"testing"

	"github.com/liquidpower/liquidpower/internal/dev/testgame"
)

func TestServePrintsALoopbackAddressAndAnswersThere(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	printed, stdout := io.Pipe()
	var stderr strings.Builder
	status := make(chan int, 1)
	go func() {
		defer stdout.Close()
		status <- Main(ctx, []string{"serve"}, nil, stdout, &stderr)
	}()
	address := strings.TrimSpace(testgame.Must(bufio.NewReader(printed).ReadString('\n')))
	if !strings.HasPrefix(address, "http://127.0.0.1:") {
		t.Fatalf("the address is %q", address)
	}
	answer := testgame.Must(http.Get(address))
	answer.Body.Close()
	stop()
	if exit := <-status; answer.StatusCode != http.StatusOK || exit != exitDone || strings.Contains(stderr.String(), "warning") {
		t.Errorf("status %s, exit %d, standard error %q", answer.Status, exit, stderr.String())
	}
}

func TestServeAddress(t *testing.T) {
	// With an ended context the server stops before it takes a request.
	ctx, stop := context.WithCancel(t.Context())
	stop()
	for address, want := range map[string]string{":0": "warning: other machines", "8080": "hint: give --addr a host and a free port"} {
		var stderr strings.Builder
		Main(ctx, []string{"serve", "--addr", address}, nil, io.Discard, &stderr)
		if !strings.Contains(stderr.String(), want) {
			t.Errorf("--addr %s says %q, want %q", address, stderr.String(), want)
		}
	}
}
