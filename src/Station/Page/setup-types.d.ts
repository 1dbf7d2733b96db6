// What the Set up page's routes send. Only the type checker reads this.
interface SetUpOverview {
  folder: string;
  locked: boolean;
  bench: string[];
  board: string[];
}

interface FileEdit {
  key: string;
  value: string;
}

interface FilePreview {
  values: Record<string, string>;
  problem?: string | null;
  notes?: string[];
  pictures?: Record<string, string>;
}

interface Clause {
  test: string;
  rule: string;
  lack?: string | null;
}

interface State {
  probe?: { role: string; resource: string; answer?: string; error?: string | null };
  discover?: {
    found?: { instruments: { resource: string; found_by: string; name: string }[]; notes: string[] };
    error?: string | null;
  };
}
