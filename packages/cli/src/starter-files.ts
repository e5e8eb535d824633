const FENCE = `{
  "type": "Feature",
  "properties": { "name": "Depot" },
  "geometry": {
    "type": "Polygon",
    "coordinates": [[[13.398, 52.499], [13.402, 52.499], [13.402, 52.501], [13.398, 52.501], [13.398, 52.499]]]
  }
}
`;

const POLICY = `// A driver may unlock a truck's cargo door once the truck has been in the depot for 10 seconds.
// The resource is the truck's name, and fences.depot is the file fences/depot.geojson.
policy "unlock at the depot"
permit
  subject == "driver";
  action == "unlock";
  // The name becomes part of a topic, so it must be a plain one.
  resource =~ "[a-z0-9-]+";
  var truck = {"mqtt": "trucks/" + resource + "/position"};
  // With confirmDwell it takes two reports from the depot, 10 seconds apart, so one from a passing truck opens nothing.
  truck.<location.inside(fences.depot, {"dwellMs": 10000, "confirmDwell": true, "maxAgeMs": 300000})>;
`;

const CONFIG = `{
  "algorithm": { "votingMode": "PRIORITY_DENY", "defaultDecision": "DENY", "errorHandling": "PROPAGATE" },
  "variables": {
    "mqttPipConfig": { "brokerAddress": "127.0.0.1", "brokerPort": 1883 }
  }
}
`;

const TEST = `// These run on a virtual clock, and need no broker.
requirement "the cargo door opens only at the depot" {
  given
    - document "unlock at the depot"
    - clock "2026-03-02T09:00:00Z"
    - device {"mqtt": "trucks/truck-7/position"} reports {"lon": 13.4, "lat": 52.5}

  scenario "it opens after 10 seconds in the depot, and closes when the truck leaves"
    when "driver" attempts "unlock" on "truck-7"
    expect not-applicable
    then
      - time passes "PT10S"
    expect unchanged
    then
      - device {"mqtt": "trucks/truck-7/position"} reports {"lon": 13.4, "lat": 52.5}
    expect permit
    then
      - device {"mqtt": "trucks/truck-7/position"} reports {"lon": 13.41, "lat": 52.5}
    expect not-applicable;

  scenario "a truck that falls silent loses its permit"
    when "driver" attempts "unlock" on "truck-7"
    expect not-applicable
    then
      - time passes "PT10S"
      - device {"mqtt": "trucks/truck-7/position"} reports {"lon": 13.4, "lat": 52.5}
    expect permit
    then
      - time passes "PT5M1S"
    expect indeterminate;

  scenario "only a driver may unlock"
    when "visitor" attempts "unlock" on "truck-7"
    expect not-applicable;

  scenario "nothing but unlocking is permitted"
    when "driver" attempts "sell" on "truck-7"
    expect not-applicable;

  scenario "a name cannot reach into another topic"
    when "driver" attempts "unlock" on "truck-7/trailer"
    expect not-applicable;
}
`;

/** What `geosapl init` writes, by path. */
export const STARTER_FILES: Readonly<Record<string, string>> = {
  "fences/depot.geojson": FENCE,
  "depot.sapl": POLICY,
  "depot.sapltest": TEST,
  "pdp.json": CONFIG,
};
