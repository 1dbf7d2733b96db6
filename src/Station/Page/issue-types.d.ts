// What the Report page's routes send. Only the type checker reads this.
interface LabEquipment {
  name: string;
  model: string;
  serial: string;
  calibrated: string | null;
  due: string | null;
  certificate: string;
}
interface LabShown {
  lab: {
    company: string;
    address: string[];
    logo: string;
    report_number: string;
    tester: string;
    approver: string;
    conditions: string;
    equipment: LabEquipment[];
  };
  problem: string | null;
  locked: boolean;
}
interface Photograph {
  file: string;
  caption: string;
}
interface Signature {
  name: string;
  date: string | null;
}
interface IssueShown {
  details: {
    report_number: string;
    product: string;
    revision: string;
    temperature_c: number | null;
    humidity_percent: number | null;
    photographs: Photograph[];
    tested: Signature;
    approved: Signature;
    signed_for: string;
  };
  verdict: Verdict;
  headline: string;
  simulated: boolean;
  board: string;
  serial: string;
  usual_number: string;
  workbook: string | null;
  pdf: string | null;
  warning: string | null;
}
