// Reports which exports of RxJS's two main entries are not the drop-in's. After `adopt`: none.
import * as dropIn from 'rx-lockstep/rxjs';
import * as dropInOperators from 'rx-lockstep/rxjs/operators';
import * as rxjs from 'rxjs';
import * as operators from 'rxjs/operators';

const differing = (ours, theirs) => Object.keys(ours).filter((name) => ours[name] !== theirs[name]);
console.log(JSON.stringify([...differing(dropIn, rxjs), ...differing(dropInOperators, operators)]));
