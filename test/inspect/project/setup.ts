import { reportDifferences } from 'rx-lockstep/inspect';

afterAll(reportDifferences());
