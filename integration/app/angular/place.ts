import type { ActivatedRoute } from '@angular/router';
import { reread } from 'rx-lockstep/operators';

// was: combineLatest([route.params, route.queryParams])
export const placeOf = (route: ActivatedRoute) =>
  reread([route.params, route.queryParams], () => {
    const { params, queryParams } = route.snapshot;
    return [params, queryParams] as const;
  });
