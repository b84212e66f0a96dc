// What the server sends, as in Viewer.cs. A field without a value is left out.

type Freshness = "live" | "unheard" | "retained" | "silent" | "offline" | "unreadable" | "noBroker";

interface Frame {
  access: "readOnly" | "localOnly" | "token" | "open";
  isSimulated: boolean;
  brokerFault?: string;
  plant?: Plant;
  plants?: PlantSummary[];
}

interface Plant {
  name: string;
  freshness: Freshness;
  ageS?: number;
  state?: PlantState;
  fleet?: { name: string; currency?: string; emissionUnit?: string; units: UnitOutline[] };
  settings?: { solver?: string; objective?: string; reserveMw?: number; lookAheadMinutes?: number };
  alarms?: AlarmSpell[];
  trend?: TrendSample[];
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
  units: UnitReading[];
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
}

interface UnitOutline {
  id: string;
  minMw: number;
  maxMw: number;
  rampUpMwPerH: number;
  rampDownMwPerH: number;
  zonesMw: number[][];
}

interface AlarmSpell {
  code: string;
  unit?: string;
  sinceMs: number;
  clearedMs?: number;
}

type TrendField = "demandMw" | "generationMw" | "fuelCost" | "savingPerHour" | "marginalCost";
type TrendSample = { atMs: number; run: number } & Partial<Record<TrendField, number>>;

interface PlantSummary {
  name: string;
  freshness: Freshness;
  ageS?: number;
  status?: string;
  controlMode?: string;
  demandMw?: number;
  generationMw?: number;
  alarmCount: number;
}
