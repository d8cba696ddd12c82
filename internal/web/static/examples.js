// @ts-check
// The games that the page offers ready-made.

/** @type {Record<string, import("./state.js").State>} by their names */
export const examples = {
  "The paper’s 13 voters": {
    files: [{ role: "voters", name: "examples/paper/voters.csv" }, { role: "network", name: "examples/paper/arcs.csv" }],
    settings: { family: "file", uniform: true },
  },
  "A parliament": {
    rows: [["Harbour Party", "58"], ["Uplanders", "46"], ["Orchard List", "31"], ["Lantern", "14"], ["Islands First", "9"], ["Meadow League", "2"]],
  },
  "The EEC, 1958": { files: [{ role: "voters", name: "examples/eec/council.csv" }], settings: { "rule-kind": "amount", "amount": "12" } },
  "A proxy vote": { rows: [["", "5"], ["", "3"], ["", "2"], ["", "20x1"]], settings: { family: "proxy:$", size: "3" } },
  "A DAO": { files: [{ role: "delegations", name: "examples/dao/delegations.csv" }], settings: { family: "file", delegate: "100%" } },
  "Past votes": {
    files: [{ role: "ballots", name: "examples/dao/history.csv" }],
    settings: { "ask-ballots": true, "counted": "history", "quorum": "400", "quorum-of": "yes + abstain" },
  },
};
