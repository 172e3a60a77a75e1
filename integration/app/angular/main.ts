import { Component, provideZonelessChangeDetection } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { provideRouter, RouterLink, RouterOutlet, withHashLocation } from '@angular/router';
import { provideStore } from '@ngrx/store';
import { Field } from './field';
import { Product } from './product';
import { range, Range } from './range';

@Component({
  selector: 'app-root',
  imports: [Field, Range, RouterLink, RouterOutlet],
  template: `
    <app-range />
    <app-field />
    <a routerLink="/product/2" [queryParams]="{ tab: 'reviews' }">Next</a>
    <router-outlet />
  `,
})
class App {}

bootstrapApplication(App, {
  providers: [
    provideZonelessChangeDetection(),
    provideRouter([{ path: 'product/:id', component: Product }], withHashLocation()),
    provideStore({ range }),
  ],
});
