// What the server sends, as in Viewer.cs. A field without a value is left out.

type Freshness = "live" | "unheard" | "retained" | "silent" | "offline" | "unreadable" | "noBroker";

interface Frame {
  access: "readOnly" | "localOnly" | "token" | "open";
  isSimulated: boolean;
  brokerFault?: string;
  plant?: Plant;
  plants?: PlantSummary[];
  unchanged: (keyof Plant)[];
  historyFault?: string;
  heldLoadMw?: number;
  isFinished: boolean;
}

interface Plant {
  name: string;
  freshness: Freshness;
  ageS?: number;
  state?: PlantState;
  fleet?: { name: string; currency?: string; emissionUnit?: string; units: UnitOutline[]; resources: ResourceOutline[] };
  settings?: { solver?: string; objective?: string; reserveMw?: number; lookAheadMinutes?: number; startStop?: string; paidPeakMw?: number; units: Record<string, UnitSettings> };
  isInKw: boolean;
  alarms?: LogEntry[];
  advice?: LogEntry[];
  commands?: LogEntry[];
  trend?: TrendSample[];
  day?: TrendSample[];
  plan?: { start?: string; minutes: number[]; load: number[]; ids: string[]; outputsMw: number[][]; socShare?: number[][]; forecast?: string };
}

interface PlantState {
  status: string;
  reason?: string;
  cycle: number;
  time?: string;
  controlMode?: string;
  demandMw?: number;
  otherMw?: number;
  generationMw?: number;
  shortfallMw?: number;
  lossMw?: number;
  reserveAvailableMw?: number;
  fuelCost?: number;
  measuredFuelCost?: number;
  savingPerHour?: number;
  marginalCost?: number;
  gap?: number;
  foundBy?: string;
  emissions?: Record<string, number>;
  objective?: string;
  reserveRequiredMw?: number;
  stopped?: { count: number };
  flows?: Partial<Record<TrendField, number>>;
  units: UnitReading[];
  batteries?: UnitReading[];
  renewables?: UnitReading[];
  grid?: UnitReading;
  runHours?: number[];
  alarms: { code: string; unit?: string }[];
  advice?: { unit: string; action: string; savingPerHour?: number }[];
}

interface UnitReading {
  id: string;
  state: string;
  measuredMw?: number;
  setpointMw?: number;
  targetMw?: number;
  incrementalCost?: number;
  limit?: string;
  outputMw?: number;
  socShare?: number;
  energyValue?: number;
  availableMw?: number;
  curtailedMw?: number;
  peakMw?: number;
  importPricePerMwh?: number;
  exportPricePerMwh?: number;
}

interface UnitSettings {
  mode?: string;
  mw?: number;
  marginMw?: number;
  costFactor?: number;
  outOfService?: boolean;
}

interface ResourceOutline {
  id: string;
  kind: "battery" | "renewable" | "grid";
  minMw: number;
  maxMw: number;
  capacityMwh?: number;
  minSocShare?: number;
  maxSocShare?: number;
}

interface UnitOutline {
  id: string;
  minMw: number;
  maxMw: number;
  rampUpMwPerH?: number;
  rampDownMwPerH?: number;
  zonesMw: number[][];
}

interface LogEntry {
  code: string;
  unit?: string;
  sinceMs: number;
  clearedMs?: number;
  outcome?: string;
  reason?: string;
  by?: string;
  detail?: string;
  savingPerHour?: number;
}

type TrendField = "demandMw" | "generationMw" | "fuelCost" | "savingPerHour" | "marginalCost" | "unitsMw" | "renewablesMw" | "batteriesMw" | "gridMw" | "socShare";
type TrendSample = { atMs: number; run: number; objective?: string | null; peaks: Partial<Record<TrendField, number[]>> } & Partial<Record<TrendField, number>>;

/** What a chart draws. Points of one run may be joined. */
interface Point {
  atMs: number;
  run: number;
  value?: number;
  base?: number;
}

interface PlantSummary {
  name: string;
  freshness: Freshness;
  ageS?: number;
  status?: string;
  controlMode?: string;
  demandMw?: number;
  generationMw?: number;
  alarmCount: number;
  alarmCodes: string[];
  isInKw: boolean;
}
