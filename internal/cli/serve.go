package cli

import (
	"cmp"
	"fmt"
	"net"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/liquidpower/liquidpower/internal/base/problem"
	"github.com/liquidpower/liquidpower/internal/web"
)

const (
	loopback    = "127.0.0.1"
	defaultPort = "8737"
)

func serveCommand(a *app) *cobra.Command {
	var address string
	cmd := &cobra.Command{
		Use:   "serve",
		Short: "Serve a local web page on which to explore games",
		Example: `  liquidpower serve
  liquidpower serve --addr 127.0.0.1:9000`,
	}
	cmd.Flags().StringVar(&address, "addr", "", "listen on `HOST:PORT` (default "+loopback+":"+defaultPort+", or a free port if that is taken)")
	complete(cmd, "addr")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		listener, host, err := listen(address)
		if err != nil {
			return err
		}
		bound := listener.Addr().(*net.TCPAddr)
		if !bound.IP.IsLoopback() {
			a.warn("other machines can reach this address; the page has no password and no encryption, so anyone there can run games on this machine")
		}
		if bound.IP.IsUnspecified() {
			host = loopback
		}
		fmt.Fprintf(a.stdout, "http://%s/\n", net.JoinHostPort(host, strconv.Itoa(bound.Port)))
		a.note("open that address in a browser; Ctrl-C stops the server")
		return web.Serve(cmd.Context(), listener, host)
	}
	return cmd
}

// listen also returns the host as the user named it.
func listen(address string) (listener net.Listener, host string, err error) {
	full := cmp.Or(address, net.JoinHostPort(loopback, defaultPort))
	host, _, err = net.SplitHostPort(full)
	if err == nil {
		listener, err = net.Listen("tcp", full)
	}
	if err != nil && address == "" {
		listener, err = net.Listen("tcp", net.JoinHostPort(loopback, "0"))
	}
	if err != nil {
		return nil, "", problem.New("cannot serve: %v", err).Hint("give --addr a host and a free port, such as %s:9000", loopback).For("addr")
	}
	return listener, host, nil
}
